import sys

from statecons.cli import main

sys.exit(main())
