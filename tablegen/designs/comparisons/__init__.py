"""Several treatments, compared with a control or with each other."""
