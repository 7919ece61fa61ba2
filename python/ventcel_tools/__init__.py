"""The code behind the commands ventcel-import, -plot, -study and -paper. Only their command lines are stable."""
