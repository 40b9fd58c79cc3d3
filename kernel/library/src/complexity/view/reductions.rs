//! What each reduction builds, why the answer stays the same, and how a solution comes back.

use deltahat_core::complexity::{Certificate, Problem, Reduction, Target};
use deltahat_doc::{Doc, Table, Tone, strong, text};

use super::{formulas, problems};
use crate::machine::view::MOST_ROWS;

struct Argument {
    title: &'static str,
    construction: &'static str,
    forwards: &'static str,
    /// Also how a certificate is carried back.
    backwards: &'static str,
    size: &'static str,
}

fn argument(reduction: &Reduction) -> Argument {
    match reduction.target() {
        Target::Csat => Argument {
            title: "SAT to CSAT",
            construction: "Give each inner connective a new variable, and write clauses which say \
                           that it has the value of that part. Then require the outermost parts \
                           to be true.",
            forwards: "A satisfying assignment extends to the clauses: give each new variable the \
                       value of its part.",
            backwards: "The clauses force each new variable to the value of its part, so the old \
                        variables alone satisfy the formula.",
            size: "There are at most four clauses for each operand.",
        },
        Target::ThreeSat => Argument {
            title: "CSAT to 3SAT",
            construction: "Pad a short clause with new variables, in every combination of signs. \
                           Cut a long clause into a chain of triples, each linked to the next by \
                           a new variable.",
            forwards: "Set the links before a clause's true literal to true, and those after it \
                       to false.",
            backwards: "The new variables cannot satisfy all the triples of a clause by \
                        themselves, so the old variables alone satisfy every clause.",
            size: "A clause of n > 3 literals becomes n − 2 triples, and a shorter one at most \
                   eight.",
        },
        Target::Clique => Argument {
            title: "3SAT to clique",
            construction: "Make a node (ℓ,j) for each literal ℓ of clause j. Join two nodes if \
                           they are in different clauses and do not contradict each other. Ask \
                           for a clique with as many nodes as there are clauses.",
            forwards: "One true literal from each clause makes such a clique.",
            backwards: "The clique has one literal of each clause, and no two contradict: make \
                        them true, and any other variable false.",
            size: "With m clauses there are at most 3m nodes.",
        },
        Target::IndependentSet => Argument {
            title: "Clique to independent set",
            construction: "Take the complement, which has an edge exactly where the graph has \
                           none. Keep the bound.",
            forwards: "Nodes that are all joined in the graph have no edge among them in the \
                       complement.",
            backwards: "Nodes with no edge among them in the complement are all joined in the \
                        graph: take the same nodes.",
            size: "With n nodes there are fewer than n² edges.",
        },
        Target::NodeCover if matches!(reduction.from(), Problem::Clique(..)) => Argument {
            title: "Clique to node cover",
            construction: "Take the complement of the graph. For a clique of k of its n nodes, \
                           ask for a cover of n − k.",
            forwards: "The complement has no edge within a clique, so the other nodes cover it.",
            backwards: "The complement has no edge among the nodes outside the cover, so those \
                        nodes are a clique.",
            size: "With n nodes there are fewer than n² edges.",
        },
        Target::NodeCover => Argument {
            title: "Independent set to node cover",
            construction: "Keep the graph. For an independent set of k of its n nodes, ask for a \
                           cover of n − k.",
            forwards: "Every edge has an end outside an independent set.",
            backwards: "No edge has both ends outside a cover, so the nodes outside it are \
                        independent.",
            size: "The graph does not change.",
        },
        Target::DirectedHamiltonian => Argument {
            title: "3SAT to directed Hamiltonian circuit",
            construction: "Give each variable a row that can be crossed either way, and chain the \
                           rows from s to t and back to s. Give each clause a node, and for each \
                           of its literals a detour to that node from a pair in the variable's \
                           row: rightwards for x, leftwards for ¬x.",
            forwards: "Cross a row rightwards if its variable is true, and visit each clause by \
                       the detour of one true literal.",
            backwards: "A detour that did not return to its pair would strand a node, so each row \
                        is crossed in one direction: make a variable true if its row is crossed \
                        rightwards.",
            size: "A row has three nodes for each use of its variable, and three more.",
        },
        Target::Hamiltonian => Argument {
            title: "Directed to undirected Hamiltonian circuit",
            construction: "Replace each node v by a path (v,in), (v,mid), (v,out), and each edge \
                           u → v by an edge from (u,out) to (v,in).",
            forwards: "Follow the directed circuit, passing through each node's three copies.",
            backwards: "A middle node has only two edges, so the copies are visited together and \
                        always in the same direction: list the nodes in the direction from in to \
                        out.",
            size: "There are three times as many nodes.",
        },
        _ => Argument {
            title: "Hamiltonian circuit to TSP",
            construction: "Join every two nodes, with weight 1 if the graph has that edge and 2 \
                           if not. Ask for a tour of weight n, the number of nodes.",
            forwards: "A Hamiltonian circuit is a tour of n edges of weight 1.",
            backwards: "A tour of weight n uses only edges of weight 1, so it is a circuit of the \
                        graph as it stands.",
            size: "With n nodes there are fewer than n² edges.",
        },
    }
}

/// The working of `chain[from..]`. The last instance is left for the result.
pub fn working(chain: &[Reduction], from: usize) -> Doc {
    let mut doc = Doc::new();
    for (index, reduction) in chain.iter().enumerate().skip(from) {
        let argument = argument(reduction);
        doc.title(argument.title)
            .append(problems::show(reduction.from(), &chain[..index]));
        doc.step("Construction").paragraph(argument.construction);
        if !reduction.replacements().is_empty() {
            let mut table = Table::new(["Part", "Its clauses"]);
            table.left_out = reduction.replacements().len().saturating_sub(MOST_ROWS);
            for (part, clauses) in reduction.replacements().iter().take(MOST_ROWS) {
                table.row([part, clauses].map(formulas::formula));
            }
            doc.push(table);
        }
        doc.step("Why it is a polynomial reduction").bullets([
            text![strong("Yes stays yes. "), argument.forwards],
            text![strong("No stays no. "), argument.backwards],
            text![strong("Size. "), argument.size],
        ]);
    }
    doc
}

/// `carried` is the certificate for the instance that the last of `chain` was given.
pub fn carried_back(chain: &[Reduction], carried: &Certificate) -> Doc {
    let Some((reduction, earlier)) = chain.split_last() else {
        return Doc::new();
    };
    let mut doc = Doc::new();
    let argument = argument(reduction);
    let problem = reduction.from();
    doc.step(format!("{}, backwards", argument.title))
        .paragraph(argument.backwards);
    doc.append(problems::picture(problem, earlier, Some(carried)));
    doc.callout(
        Tone::Good,
        text![
            strong(format!("{}: ", problems::title(problem))),
            problems::certificate(problem, carried)
        ],
    );
    doc
}
