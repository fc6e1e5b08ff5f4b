namespace FrgGen.Problem;

/// <summary>What follows from the traits that a model states.</summary>
internal static class TraitQueries
{
    extension(FlowDefinition model)
    {
        /// <summary>Whether several fixed points are born together, so that they can cross and exchange their stability.</summary>
        public bool BranchesMayCross => model.Traits.Start == OneLoopStart.QuarticCouplings;

        /// <summary>Whether some field has N components.</summary>
        public bool HasVectors => model.Traits.Fields.CountPerN != 0;

        /// <summary>The terms of the potential beside U.</summary>
        public IEnumerable<FunctionDefinition> ExpansionTerms =>
            model.Traits.ExpansionTerms.Select(f => model.Functions[f]);

        /// <summary>Refuses a computation that has no meaning for the model.</summary>
        public void Require(Abilities ability)
        {
            if (!model.Traits.Abilities.HasFlag(ability))
            {
                throw new ArgumentException($"{model.Name} has no {WhatIsLacking(ability)}");
            }
        }
    }

    private static string WhatIsLacking(Abilities ability) =>
        ability switch
        {
            Abilities.Ranks => "ranks. Ranks are those of an ansatz of Z2 or O(N), and are derived for bosons only.",
            Abilities.Dynamics =>
                "dynamics. The friction is derived from the vertices of an ansatz of Z2 or O(N), and not "
                    + "for a hand-written flow or a declared symmetry. With Dirac fermions z is 1, by Lorentz invariance.",
            Abilities.ListOfPoints =>
                "list of points. Those of a hand-written flow are not listed, and are picked by their "
                    + "relevant directions. With fermions only the critical point is searched for.",
            Abilities.MulticriticalPoints =>
                "search for further relevant directions: only the critical point is searched for.",
            Abilities.EquationOfState =>
                "equation of state. That needs the conventions of an ansatz, which a hand-written "
                    + "flow lacks, and a massive symmetric phase, which massless fermions prevent.",
            _ => "usual units. Those are the units of an ansatz, and a hand-written flow has its author's.",
        };
}
