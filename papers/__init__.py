"""What is printed for customers: letters about a change, and statements. Nothing is sent."""
