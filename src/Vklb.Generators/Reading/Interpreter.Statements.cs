using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Vklb.Generators.Diagnostics;

namespace Vklb.Generators.Reading;

/// <summary>This part reads statements.</summary>
internal sealed partial class Interpreter
{
    private void Execute(IEnumerable<IOperation> statements)
    {
        foreach (var statement in statements)
            Execute(statement);
    }

    private void Execute(IOperation? statement)
    {
        if (statement is not null)
            Attempt(() => Statement(statement));
    }

    /// <summary>Reads some code if it is reached, and goes on after a fault in it.</summary>
    private void Attempt(Action read)
    {
        try
        {
            if (flow.IsReached)
                read();
        }
        catch (DeadEnd)
        {
            // The flow knows that nothing after this is reached.
        }
        catch (Refusal refusal) when (!refusal.IsFinal)
        {
            faults.Add(refusal);
        }
    }

    private void Statement(IOperation statement)
    {
        switch (statement)
        {
            case IEmptyOperation or ILocalFunctionOperation:
                break;
            case IMethodBodyOperation or IBlockOperation:
            case IVariableDeclarationGroupOperation or IVariableDeclarationOperation:
                Execute(statement.ChildOperations);
                break;
            case IVariableDeclaratorOperation { Symbol.IsRef: false } local:
                if (local.GetVariableInitializer() is { } initialiser)
                    Bind(local.Symbol, Evaluate(initialiser.Value));
                break;
            case IExpressionStatementOperation expression:
                Evaluate(expression.Operation);
                break;
            case IThrowOperation:
                Evaluate(statement);
                break;
            case IConditionalOperation branch:
                flow.Branch(Number(branch.Condition), () => Execute(branch.WhenTrue), () => Execute(branch.WhenFalse));
                break;
            case ISwitchOperation choice:
                Switch(choice);
                break;
            case ILoopOperation loop:
                Loop(loop);
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                flow.JumpIf(graph.Truth(true), jump.Target);
                break;
            case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: var returned }:
                flow.JumpIf(
                    graph.Truth(true), frame, returned is null ? null : Storable(Evaluate(returned), returned.Syntax));
                break;
            default:
                throw Unsupported(statement);
        }
    }
}
