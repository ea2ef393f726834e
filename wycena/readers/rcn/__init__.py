"""The property price register (Rejestr Cen Nieruchomości, RCN)."""
