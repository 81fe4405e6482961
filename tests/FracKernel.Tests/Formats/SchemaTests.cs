using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using FracKernel.Formats;
using FracKernel.Tests.Support;
using Json.Schema;

namespace FracKernel.Tests.Formats;

public class SchemaTests
{
    private static readonly string SchemaText = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "problem.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    [Theory]
    [InlineData("ProblemKeys", null)]
    [InlineData("VariableKeys", "variable")]
    [InlineData("RatioKeys", "ratio")]
    [InlineData("FormKeys", "form")]
    [InlineData("RowKeys", "constraint")]
    public void SchemaHasTheKeysOfTheReader(string field, string? definition)
    {
        Type reader = typeof(ProblemJson).Assembly.GetType("FracKernel.Formats.ProblemReader")!;
        var keys = (string[])reader.GetField(field, BindingFlags.Static | BindingFlags.NonPublic)!.GetValue(null)!;
        JsonNode root = JsonNode.Parse(SchemaText)!;
        JsonNode properties = (definition is null ? root : root["definitions"]![definition]!)["properties"]!;
        Assert.Equal(keys.Order(), properties.AsObject().Select(property => property.Key).Order());
    }

    [Fact]
    public void WhatIsWrittenIsValid() =>
        Seeded.Check(25, random => Assert.True(IsValid(ProblemJson.Format(RoundTripTests.RandomProblem(random)))));

    [Theory]
    [InlineData(true, """{"affine": [1, 2], "sqrt": null}""", """{"coefficients": [1], "upper": null}""")]
    [InlineData(true, """{"quadratic": [[1]], "sqrt": true}""", """{"numerator": [1, 0], "denominator": {"constant": 2}}""")]
    [InlineData(false, "[1]", """{"coefficients": [1]}""")]
    [InlineData(false, """[1, "2"]""", """{"coefficients": [1]}""")]
    [InlineData(false, """{"affine": [1, 2], "constant": 3}""", """{"coefficients": [1]}""")]
    [InlineData(false, "[1, 2]", """{"coefficients": [1], "uper": 1}""")]
    [InlineData(false, "[1, 2]", """{"upper": 1}""")]
    [InlineData(false, "[1, 2]", """{"coefficients": [1], "denominator": [1, 2]}""")]
    [InlineData(false, "[1, 2]", """{"numerator": {"quadratic": [[1]]}, "denominator": [1, 2]}""")]
    public void SchemaAndReaderAgree(bool valid, string numerator, string row)
    {
        string text =
            $$"""{"$schema": "s", "ratios": [{"numerator": {{numerator}}, "denominator": [1, 2]}], "constraints": [{{row}}]}""";
        Assert.Equal((valid, valid),
            (IsValid(text), Record.Exception(() => ProblemJson.Parse(Encoding.UTF8.GetBytes(text))) is null));
    }

    private static bool IsValid(string text) => Schema.Evaluate(JsonElement.Parse(text)).IsValid;
}
