using System.Buffers;
using System.IO.MemoryMappedFiles;
using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>A stored tensor's entries at a fixed address, checked against the tensor's name.</summary>
internal sealed unsafe class TensorFile : IDisposable
{
    private readonly byte* start;
    private Action close;

    private TensorFile(byte* start, Action close)
    {
        this.start = start;
        this.close = close;
    }

    /// <summary>Null if the file is missing or does not match.</summary>
    /// <param name="whenClosed">Called once the file is no longer needed, which may be at once.</param>
    public static TensorFile? Map(TensorRef reference, string path, Action whenClosed)
    {
        TensorFile? file = null;
        try
        {
            file = Map(reference, path);
            file?.close += whenClosed;
            return file;
        }
        finally
        {
            if (file is null)
            {
                whenClosed();
            }
        }
    }

    /// <summary>Null if the file is missing or does not match.</summary>
    public static TensorFile? Map(TensorRef reference, string path)
    {
        if (new FileInfo(path) is not { Exists: true } info || info.Length != reference.Bytes())
        {
            return null;
        }

        using var stream = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.Read | FileShare.Delete,
            bufferSize: 0
        );
        using var map = MemoryMappedFile.CreateFromFile(
            stream,
            null,
            0,
            MemoryMappedFileAccess.Read,
            HandleInheritability.None,
            leaveOpen: true
        );
        var view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
        byte* start = null;
        view.SafeMemoryMappedViewHandle.AcquirePointer(ref start);
        return new TensorFile(start, Close).Checked(reference);

        void Close()
        {
            view.SafeMemoryMappedViewHandle.ReleasePointer();
            view.Dispose();
        }
    }

    /// <summary>For a tensor that has no local file. Null if the bytes do not match.</summary>
    public static TensorFile? Hold(TensorRef reference, ReadOnlyMemory<byte> bytes)
    {
        if (bytes.Length != reference.Bytes())
        {
            return null;
        }

        var pin = bytes.Pin();
        return new TensorFile((byte*)pin.Pointer, pin.Dispose).Checked(reference);
    }

    public DenseTensor View(TensorRef reference) =>
        reference.Precision == Precision.Single
            ? reference.Over(new Unmanaged<float>((float*)start, reference.Bytes()).Memory)
            : reference.Over(new Unmanaged<double>((double*)start, reference.Bytes()).Memory);

    public void Dispose() => close();

    private TensorFile? Checked(TensorRef reference)
    {
        if (TensorBytes.KeyOf(View(reference)) == reference.Key)
        {
            return this;
        }

        Dispose();
        return null;
    }

    private sealed class Unmanaged<T>(T* start, long bytes) : MemoryManager<T>
        where T : unmanaged
    {
        public override Span<T> GetSpan() => new(start, (int)(bytes / sizeof(T)));

        public override MemoryHandle Pin(int elementIndex = 0) => new(start + elementIndex);

        public override void Unpin() { }

        protected override void Dispose(bool disposing) { }
    }
}
