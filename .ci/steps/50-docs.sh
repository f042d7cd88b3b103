# Every command, program and link in the manual works. Both examples run, as commands of their pages.
exec .ci/docs/check
