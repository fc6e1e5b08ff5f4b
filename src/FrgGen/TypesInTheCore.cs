using System.Runtime.CompilerServices;
using FrgGen;

// The compiler writes Equals and ToString of a record struct without nullable annotations.
#pragma warning disable RS0041

// Released programs and compiled models look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(Crossover))]
[assembly: TypeForwardedTo(typeof(DoubleDouble))]
[assembly: TypeForwardedTo(typeof(Eigenfunction))]
[assembly: TypeForwardedTo(typeof(Eigenvalue))]
[assembly: TypeForwardedTo(typeof(EigenvalueKind))]
[assembly: TypeForwardedTo(typeof(ErrorBudget))]
[assembly: TypeForwardedTo(typeof(Estimate))]
[assembly: TypeForwardedTo(typeof(Failure))]
[assembly: TypeForwardedTo(typeof(GridKind))]
[assembly: TypeForwardedTo(typeof(Numerics))]
[assembly: TypeForwardedTo(typeof(Precision))]
[assembly: TypeForwardedTo(typeof(Profile))]
[assembly: TypeForwardedTo(typeof(ProgressReport))]
[assembly: TypeForwardedTo(typeof(QuadratureKind))]
[assembly: TypeForwardedTo(typeof(Regulator))]
[assembly: TypeForwardedTo(typeof(Sector))]
[assembly: TypeForwardedTo(typeof(Solution))]
[assembly: TypeForwardedTo(typeof(SolveException))]
[assembly: TypeForwardedTo(typeof(SolveOptions))]
[assembly: TypeForwardedTo(typeof(TaylorSeries))]
[assembly: TypeForwardedTo(typeof(Units))]
[assembly: TypeForwardedTo(typeof(ValueWithError))]
