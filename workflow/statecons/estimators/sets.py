"""The kinds of confidence set."""

INTERVAL = "interval"
TWO_RAYS = "two rays"
WHOLE_LINE = "whole line"
EMPTY = "empty"
