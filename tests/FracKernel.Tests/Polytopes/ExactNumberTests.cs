using CsCheck;
using FracKernel.Polytopes;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Polytopes;

public class ExactNumberTests
{
    private static readonly Gen<double> AnyDouble = Gen.OneOf(
        Gen.Int[-3, 3].Select(whole => (double)whole),
        Gen.Select(Gen.Double[-1, 1], Gen.Int[-60, 60], Math.ScaleB),
        Gen.Select(Gen.Double[-1, 1], Gen.Int[-1074, 1023], Math.ScaleB));

    [Fact]
    public void SumsOfProductsMatchRationalArithmetic() => AnyDouble.Array[3].Array[1, 8].Sample(triples =>
    {
        (ExactNumber sum, ExactNumber first, ExactNumber product, Rational expected) = (new(), new(), new(), 0);

        // The first product comes off again at the end, so that the leading digits often cancel.
        foreach ((double[] triple, int sign) in triples.Select(triple => (triple, 1)).Append((triples[0], -1)))
        {
            first.Set(triple[0]);
            product.Clear();
            product.AddProduct(first, triple[1]);
            first.Set(triple[2]);
            sum.AddProduct(product, first, sign);
            expected += (Rational)triple[0] * triple[1] * triple[2] * sign;
        }

        Assert.Equal(expected.Sign, sum.Sign);
        if (Math.Abs(expected.ToDouble()) is > 1e-300 and < 1e300)
            Assert.Equal(1, sum.ToDouble(0) / expected.ToDouble(), 6e-16);
    }, iter: 3000);
}
