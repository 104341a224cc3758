"""Many scenarios of one network: by one record of its sweep, or else one at a time."""
