"""Prints the benchmark tables; `run.sh` sets up what it needs."""

import sys

import checking
import conjectures
import designs
import exports
import identities
import interrupts
import live
import peers
import proofs
import scaling
from measure import private_kernelspec

REPORTS = {
    "peers": peers.report,
    "scaling": scaling.report,
    "design": designs.report,
    "conjecture": conjectures.report,
    "checking": checking.report,
    "identities": identities.report,
    "proofs": proofs.report,
    "interrupt": interrupts.report,
    "live": live.report,
    "export": exports.report,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(REPORTS):
        sys.exit(f"unknown report {', '.join(unknown)}: choose among {', '.join(REPORTS)}")
    with private_kernelspec():
        for name in sys.argv[1:] or REPORTS:
            REPORTS[name]()
