from lockfit.assistant.cli.main import main

main()
