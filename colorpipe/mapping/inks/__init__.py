"""What is done to the four inks once a colour is separated: black is kept, and the total is limited."""
