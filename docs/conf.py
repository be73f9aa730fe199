"""The site. `make docs` builds it in build/site."""

from irfbands import __version__

project = "irfbands"
release = __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3  # as GitHub makes them, so that one link serves both
default_role = "literal"
smartquotes = False  # they would turn a flag's two hyphens into a dash
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_attr_annotations = False
napoleon_use_param = False
toc_object_entries = False

html_title = f"irfbands {release}"
html_theme_options = {"page_width": "72rem", "font_family": "system-ui, sans-serif"}
html_sidebars = {"**": ["about.html", "searchfield.html", "navigation.html"]}
html_show_copyright = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]
