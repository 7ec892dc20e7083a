from flexdash.cli import main

raise SystemExit(main())
