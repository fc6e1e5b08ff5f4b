using FrgGen.Kernels;

namespace FrgGen;

/// <summary>
/// A model that can be solved. The generator implements this on every <see cref="AnsatzAttribute"/> and
/// <see cref="FlowAttribute"/> class.
/// </summary>
public interface IFlowModel
{
    /// <summary>The generated description and kernels.</summary>
    FlowDefinition Definition { get; }
}
