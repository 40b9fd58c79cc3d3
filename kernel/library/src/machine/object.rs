//! A finite automaton, or a machine with output, as a value.

/// Implements `Object` with the `show` and `diagram` of the module `$view`. A last argument,
/// `language`, says that the machine denotes one.
macro_rules! machine_object {
    ($machine:ty, $kind:expr, $view:ident $(, $language:ident)?) => {
        impl deltahat_lang::Object<$crate::Core> for $machine {
            fn kind(&self) -> &'static deltahat_lang::Kind {
                $kind
            }

            fn show(
                &self,
                name: Option<&str>,
                _: &deltahat_core::Budget,
            ) -> Result<deltahat_doc::Doc> {
                $view::show(self, name)
            }

            fn source(&self, name: &str, budget: &deltahat_core::Budget) -> Result<Option<String>> {
                // Printing builds every name at once, so too many are refused first.
                let mut bytes = 0;
                for state in self.states().ids() {
                    bytes += self.states().peek(state).len() + 3;
                    budget.check(deltahat_core::Limit::Output, bytes)?;
                }
                deltahat_lang::block_source($kind, name, self, budget).map(Some)
            }

            fn diagram(&self) -> Option<deltahat_doc::Diagram> {
                $view::diagram(self)
            }

            $(fn $language(
                self: std::sync::Arc<Self>,
            ) -> Option<std::sync::Arc<dyn deltahat_core::Language>> {
                Some(self)
            })?
        }
    };
}

pub(crate) use machine_object;
