"""The catalogue as this site sees it, and the site's own parts."""
