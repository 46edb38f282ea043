"""Side-lobe envelopes, the S.732 procedure and verdicts."""
