using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Vklb.Generators.Algebra;
using Vklb.Generators.Diagnostics;

namespace Vklb.Generators.Reading;

/// <summary>This part reads statements.</summary>
internal sealed partial class Interpreter
{
    private void Execute(IOperation? statement, Frame frame)
    {
        if (frame.Returned.Op == Op.True)
            return;
        switch (statement)
        {
            case null or IEmptyOperation or ILocalFunctionOperation:
                break;
            case IMethodBodyOperation or IBlockOperation or IVariableDeclarationGroupOperation or IVariableDeclarationOperation
                or IExpressionStatementOperation:
                foreach (var child in statement.ChildOperations)
                    Execute(child, frame);
                break;
            case IVariableDeclaratorOperation { Symbol.IsRef: false } local:
                if (local.GetVariableInitializer() is { } initialiser)
                    frame.Variables[local.Symbol] = Evaluate(initialiser.Value, frame).Named(local.Symbol.Name);
                break;
            case ISimpleAssignmentOperation or IDeconstructionAssignmentOperation:
                var assignment = (IAssignmentOperation)statement;
                Assign(assignment.Target, Evaluate(assignment.Value, frame), frame);
                break;
            case ICompoundAssignmentOperation compound:
                var (old, operand) = (Evaluate(compound.Target, frame), Evaluate(compound.Value, frame));
                Assign(compound.Target, Binary(compound.OperatorKind, compound.OperatorMethod, old, operand, compound), frame);
                break;
            case IIncrementOrDecrementOperation { OperatorMethod: null } count:
                Assign(count.Target, (count.Kind == OperationKind.Increment ? 1 : -1) + Evaluate(count.Target, frame).Node, frame);
                break;
            case IConditionalOperation branch:
                var (condition, yes, no) = (Evaluate(branch.Condition, frame).Node, frame.Fork(), frame.Fork());
                Execute(branch.WhenTrue, yes);
                Execute(branch.WhenFalse, no);
                frame.Join(condition, yes, no, (a, b) => Choose(condition, a, b, branch));
                break;
            case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: { } returned }:
                var result = Evaluate(returned, frame);
                frame.Result = frame.Result is null ? result : Choose(frame.Returned, frame.Result, result, statement);
                frame.Returned = graph.Truth(true);
                break;
            default:
                throw Unsupported(statement);
        }
    }

    private void Assign(IOperation target, Value value, Frame frame)
    {
        switch (target)
        {
            case IDiscardOperation:
                break;
            case ILocalReferenceOperation local when IsOwn(local.Local, target):
                frame.Variables[local.Local] = value.Named(local.Local.Name);
                break;
            case IParameterReferenceOperation parameter when IsOwn(parameter.Parameter, target):
                frame.Variables[parameter.Parameter] = value;
                break;
            case IDeclarationExpressionOperation declaration:
                Assign(declaration.Expression, value, frame);
                break;
            case ITupleOperation tuple when tuple.Elements.Length == value.Parts.Length:
                for (var i = 0; i < value.Parts.Length; i++)
                    Assign(tuple.Elements[i], value.Parts[i], frame);
                break;
            case IMemberReferenceOperation { Instance: { Type.IsValueType: true } whole } member when FieldIndex(
                member) is >= 0 and var index:
                Assign(whole, Evaluate(whole, frame).With(index, value), frame);
                break;
            default:
                throw new Refusal(Rules.Unsupported, target, "an assignment to anything but the method's own variables");
        }
    }

    /// <summary>False for a variable that a local function has captured: a write to it would not reach the caller's frame.</summary>
    private static bool IsOwn(ISymbol variable, IOperation? use)
    {
        while (use is not (null or ILocalFunctionOperation))
            use = use.Parent;
        return use is not ILocalFunctionOperation function || function.Symbol.Same(variable.ContainingSymbol);
    }
}
