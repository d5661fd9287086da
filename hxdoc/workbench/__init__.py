"""The page that `hxdoc serve` opens: a form, live results and downloads for one folder."""
