"""From a program to its report: each question is raced, and each answer put to the kernel."""
