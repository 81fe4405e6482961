namespace FracKernel;

/// <summary>
/// A fractional program inf_x sup_y f(y, x) / g(y, x), with g positive, known only through a solver for its parametric
/// subproblem. <see cref="Dinkelbach"/> does the rest.
/// </summary>
/// <typeparam name="TSolution">What the method searches for: x for the primal method, y for the dual one.</typeparam>
public interface IParametricProblem<TSolution>
{
    /// <summary>
    /// For the primal method, finds an x that minimises sup_y (f - level g). For the dual method, finds a y that maximises
    /// inf_x (f - level g).
    /// </summary>
    ParametricStep<TSolution> Solve(double level);
}
