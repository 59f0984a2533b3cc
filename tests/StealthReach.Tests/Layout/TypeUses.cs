using System.Reflection;
using System.Reflection.Emit;

namespace StealthReach.Tests.Layout;

/// <summary>The types that a compiled type uses: in its signatures, its variables and its instructions.</summary>
internal static class TypeUses
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    /// <summary>In all members, or in those that count, with arrays and generic types taken apart.</summary>
    public static IEnumerable<Type> Of(Type type, Func<MemberInfo, bool>? counts = null)
    {
        MemberInfo[] members = [.. type.GetMembers(Declared).Where(counts ?? (_ => true))];
        IEnumerable<MemberInfo> used = members.Concat(members.OfType<MethodBase>().SelectMany(UsedInBody));
        return used.SelectMany(TypesOf).Concat(type.GetInterfaces()).Append(type.BaseType).SelectMany(Parts).Distinct();
    }

    private static IEnumerable<Type?> TypesOf(MemberInfo member) =>
        member switch
        {
            Type type => [type],
            FieldInfo field => [field.DeclaringType, field.FieldType],
            MethodBase method =>
            [
                method.DeclaringType,
                (method as MethodInfo)?.ReturnType,
                .. method.GetParameters().Select(parameter => parameter.ParameterType),
                .. GenericArguments(method),
            ],
            _ => [],
        };

    private static IEnumerable<Type> Parts(Type? type) =>
        type switch
        {
            null or { IsGenericParameter: true } => [],
            { HasElementType: true } => Parts(type.GetElementType()),
            { IsConstructedGenericType: true } =>
                [type.GetGenericTypeDefinition(), .. type.GenericTypeArguments.SelectMany(Parts)],
            _ => [type],
        };

    private static Type[] GenericArguments(MethodBase method) =>
        method.IsGenericMethod ? method.GetGenericArguments() : [];

    private static IEnumerable<MemberInfo> UsedInBody(MethodBase method)
    {
        if (method.GetMethodBody() is not { } body)
        {
            return [];
        }

        Type[] ofType = method.DeclaringType!.GetGenericArguments();
        return Tokens(body.GetILAsByteArray()!)
            .Select(token => method.Module.ResolveMember(token, ofType, GenericArguments(method))!)
            .Concat(body.LocalVariables.Select(variable => variable.LocalType))
            .Concat(
                body.ExceptionHandlingClauses.Where(clause => clause.Flags == ExceptionHandlingClauseOptions.Clause)
                    .Select(clause => clause.CatchType!)
            );
    }

    private static IEnumerable<int> Tokens(byte[] il)
    {
        for (int at = 0; at < il.Length;)
        {
            OpCode code = Codes[il[at] == 0xFE ? (short)(0xFE00 | il[at + 1]) : il[at]];
            at += code.Size;
            if (
                code.OperandType is OperandType.InlineField or OperandType.InlineMethod
                || code.OperandType is OperandType.InlineType or OperandType.InlineTok
            )
            {
                yield return BitConverter.ToInt32(il, at);
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(il, at)),
                _ => 4,
            };
        }
    }
}
