using System.Runtime.InteropServices;
using BidLab.Markets;
using TorchSharp;
using static TorchSharp.torch;

namespace BidLab.Agents.Neural;

/// <summary>Owns the tensors that outlive an update, and moves numbers between managed memory and the device.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly List<Tensor> _kept = [];
    private readonly List<Tensor> _state = [];
    private readonly Device _device;

    public Workspace(NeuralAlgorithm settings)
    {
        TorchRuntime.Enter();
        _device = settings.Device switch
        {
            NeuralDevice.Cpu => CPU,
            NeuralDevice.Cuda when cuda.is_available() => CUDA,
            NeuralDevice.Mps when mps_is_available() => MPS,
            _ => throw new InputException(
                settings.Place,
                $"the device '{Markets.Files.SettingKey.Word(settings.Device)}' is not available to this build of "
                + "Torch. Set 'device' to cpu, or build BidLab against a libtorch that supports the device."),
        };
    }

    /// <summary>Opens a scope that frees every tensor made in it, except those that are kept.</summary>
    public static IDisposable Scope()
    {
        TorchRuntime.Enter();
        Scalars.Release();
        return NewDisposeScope();
    }

    public static void Download(Tensor tensor, Span<float> values) =>
        MemoryMarshal.Cast<byte, float>(tensor.cpu().contiguous().bytes).CopyTo(values);

    public Tensor Upload(ReadOnlySpan<float> values, params ReadOnlySpan<long> shape)
    {
        var tensor = empty(shape, ScalarType.Float32);
        MemoryMarshal.AsBytes(values).CopyTo(tensor.bytes);
        return _device.type == DeviceType.CPU ? tensor : tensor.to(_device);
    }

    /// <summary>Keeps a tensor until the workspace is disposed.</summary>
    public Tensor Keep(Tensor tensor)
    {
        _kept.Add(tensor.DetachFromDisposeScope());
        return tensor;
    }

    /// <summary>Keeps a tensor, and makes it part of the checkpoint.</summary>
    public Tensor KeepAsState(Tensor tensor)
    {
        _state.Add(tensor);
        return Keep(tensor);
    }

    public void Save(BinaryWriter writer)
    {
        using var scope = Scope();
        foreach (var tensor in _state)
        {
            var values = new float[tensor.NumberOfElements];
            Download(tensor, values);
            writer.WriteArray<float>(values);
        }
    }

    public void Load(BinaryReader reader)
    {
        using var scope = Scope();
        foreach (var tensor in _state)
        {
            var values = new float[tensor.NumberOfElements];
            reader.ReadArray<float>(values);
            tensor.copy_(Upload(values, tensor.shape));
        }
    }

    public void Dispose() => _kept.ForEach(tensor => tensor.Dispose());
}
