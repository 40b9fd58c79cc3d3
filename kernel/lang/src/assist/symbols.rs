//! The characters that Tab makes of LaTeX names.

const SYMBOLS: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ \
                       iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ \
                       phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma \
                       Σ Phi Φ Psi Ψ Omega Ω to → rightarrow → Rightarrow ⇒ mapsto ↦ vdash ⊢ \
                       emptyset ∅ varnothing ∅ cup ∪ cap ∩ triangle △ neg ¬ land ∧ lor ∨ cdot · \
                       in ∈ notin ∉ subseteq ⊆ supseteq ⊇ le ≤ ge ≥ ne ≠ square □ sqcup ⊔ blank ␣";

/// Each name, without its backslash, and its character.
pub fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut words = SYMBOLS.split_whitespace();
    std::iter::from_fn(move || words.next().zip(words.next()))
}
