from s1717.cli import main

if __name__ == "__main__":
    main()
