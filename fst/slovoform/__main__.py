from slovoform.cli import main

main()
