from jse_notices.cli.main import main

main()
