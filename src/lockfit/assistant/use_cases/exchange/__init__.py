"""Records between laptops: signed bundles, the merge that takes them in, and a server that passes them on."""
