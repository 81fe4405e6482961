using System.CommandLine;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>A flag whose value is one of an enumeration's words. The first is the default.</summary>
internal static class WordFlag
{
    public static Option<TEnum> Create<TEnum>(string name, string description)
        where TEnum : struct, Enum => new(name)
        {
            HelpName = string.Join('|', Words.All<TEnum>()),
            Description = $"{description} [default: {Words.All<TEnum>()[0]}]",
            CustomParser = argument =>
            {
                string word = argument.Tokens[0].Value;
                TEnum? value = Words.Parse<TEnum>(word);
                if (value is null)
                    argument.AddError($"{name} takes {string.Join(" or ", Words.All<TEnum>())}, not '{word}'.");
                return value ?? default;
            },
        };
}
