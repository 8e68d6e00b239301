"""Speed beside peers, and sweeps of accuracy. Their scenarios state ratios as bare numbers, which would each warn."""

import logging

logging.getLogger("tablegen").setLevel(logging.ERROR)
