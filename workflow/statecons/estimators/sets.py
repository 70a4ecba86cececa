"""The kinds of confidence set."""

INTERVAL, TWO_RAYS, WHOLE_LINE, EMPTY = "interval", "two rays", "whole line", "empty"
