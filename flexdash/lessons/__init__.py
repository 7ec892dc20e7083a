"""What the Learn page teaches: the equations, their worked examples, and experiments."""
