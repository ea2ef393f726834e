"""From a file to a stored run, and what is done with stored runs."""
