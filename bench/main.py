"""Prints the benchmark tables; `run.sh` sets up what it needs."""

import sys

import checking
import conjectures
import designs
import handouts
import identities
import interrupts
import live
import peers
import scaling
from measure import private_kernelspec

REPORTS = {
    "peers": peers.report,
    "scaling": scaling.report,
    "design": designs.report,
    "conjecture": conjectures.report,
    "checking": checking.report,
    "identities": identities.report,
    "interrupt": interrupts.report,
    "live": live.report,
    "export": handouts.report,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(REPORTS):
        sys.exit(f"unknown report {', '.join(unknown)}: choose among {', '.join(REPORTS)}")
    with private_kernelspec():
        for name in sys.argv[1:] or REPORTS:
            REPORTS[name]()
