"""Decides a level of F as a linear or integer program, where the kernel's cheap tests can't.

HiGHS searches, in floats. What it finds is checked, and if need be finished, in exact integers.
"""
