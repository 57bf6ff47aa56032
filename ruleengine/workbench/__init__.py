"""The product in a browser. It imports only `api` and `document`."""
