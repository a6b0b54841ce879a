"""Keys, trust and signatures. Only `pdf` and `signed_file` load pyHanko."""

import logging
import warnings

# pyHanko logs a traceback for each damaged file and warns about DSA on import; neither is for a user's terminal.
logging.getLogger("pyhanko").addHandler(logging.NullHandler())
logging.getLogger("pyhanko").propagate = False
warnings.filterwarnings("ignore", message="DSA is deprecated")
