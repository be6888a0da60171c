"""`python -m polyad` is the command, for when the environment's scripts are not on the path."""

import polyad_program

polyad_program.main()
