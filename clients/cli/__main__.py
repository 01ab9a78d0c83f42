from plyground.clients.cli import main

main()
