"""What invoicing systems use: the API, its tokens and webhooks."""
