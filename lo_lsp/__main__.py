from lo_lsp.cli.main import main

main()
