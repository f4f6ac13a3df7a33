"""SVG for the HTML report and the page. Each drawing stands alone: it has no style sheet, script or id."""
