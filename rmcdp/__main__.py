from rmcdp.cli import main

main()
