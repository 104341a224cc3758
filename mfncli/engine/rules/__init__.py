"""What defines F anew: limits and commodities, or the user's own criterion."""
