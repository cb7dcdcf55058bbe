import sys

from clpfd.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
