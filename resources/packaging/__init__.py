"""What build.spec and the workflow use to make the executable, its zip and its installer."""
