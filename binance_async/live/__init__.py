"""What spans many messages: streams, books, account state and history."""
