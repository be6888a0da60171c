using Polyad.Formats.Binary;
using Polyad.Formats.Text;

namespace Polyad.Formats.Fif;

/// <summary>The kinds of block that are read: FIFFB_* among the FIF constants.</summary>
internal enum FifBlockKind
{
    Info = 101,
    Raw = 102,
    Continuous = 112,
    LongChannelInfo = 113,
    Reference = 118,
    ShieldedRaw = 119,
    BadChannels = 359,
    Events = 361,
    Epochs = 373,
    Annotations = 3810,
}

/// <summary>The kinds of tag that are read: FIFF_* among the FIF constants.</summary>
internal enum FifTagKind
{
    BlockStart = 104,
    BlockEnd = 105,
    Role = 115,
    FileName = 118,
    Rate = 201,
    Channel = 203,
    Comment = 206,
    FirstSample = 208,
    BadChannelNumbers = 220,
    ChannelName = 258,
    Buffer = 300,
    SkippedBuffers = 301,
    Epoch = 302,
    SkippedSamples = 303,
    Names = 3507,
    EventList = 3561,
    Onsets = 3568,
    Ends = 3569,
}

/// <summary>A value in a FIF file. Everything is big-endian.</summary>
internal readonly record struct FifTag(ByteSource Bytes, FifTagKind Kind, int Type, long Start, long Size)
{
    public const int WordBytes = 4;

    /// <summary>The high bits of the type mark a matrix.</summary>
    private const int BaseTypeMask = 0xFFFF;

    /// <summary>An event is a sample, the code before it, and its own code.</summary>
    public const int NumbersInAnEvent = 3;

    // FIFFT_* among the FIF constants.
    private const int ShortType = 2;
    private const int IntType = 3;
    private const int FloatType = 4;
    private const int DoubleType = 5;
    private const int DauPack16Type = 16;

    public SampleType ValueType =>
        (Type & BaseTypeMask) switch
        {
            ShortType or DauPack16Type => new(NumberKind.Signed, 2, BigEndian: true),
            IntType => new(NumberKind.Signed, 4, BigEndian: true),
            FloatType => new(NumberKind.Real, 4, BigEndian: true),
            DoubleType => new(NumberKind.Real, 8, BigEndian: true),
            _ => throw FileErrors.Refused(
                Bytes.Path,
                $"it holds complex or packed values (FIF type {Type & BaseTypeMask}). Save real values with MNE."
            ),
        };

    public string Text() => TextFile.DecodeField(Bytes.Read(Start, Size)).TrimEnd('\0');

    /// <summary>A list of names, which colons separate.</summary>
    public string[] Names() =>
        [.. Text().Split(':', Limits.Events).Select(name => name.Replace("{COLON}", ":", StringComparison.Ordinal))];

    public double[] Numbers()
    {
        var count = Math.Min(Size / ValueType.Size, NumbersInAnEvent * Limits.Events);
        return new RawArray(Bytes, Start, ValueType, [count]).ReadAll();
    }

    public double Number() => Numbers().FirstOrDefault(double.NaN);
}

/// <summary>A FIF file is a chain of tags, some of which open and close nested blocks.</summary>
internal sealed record FifBlock(FifBlockKind Kind, List<FifTag> Tags, List<FifBlock> Children)
{
    // A tag's header is four words. In a tag that opens a block, the block's kind follows.
    private const int KindWord = 0;
    private const int TypeWord = 1;
    private const int SizeWord = 2;
    private const int NextWord = 3;
    private const int BlockKindWord = 4;
    private const int TagHeaderBytes = 4 * FifTag.WordBytes;

    /// <summary>FIFFV_NEXT_SEQ. Otherwise "next" is a position, or negative in the last tag.</summary>
    private const int NextFollows = 0;

    public static FifBlock Read(ByteSource bytes, List<string> warnings)
    {
        var open = new Stack<FifBlock>([new FifBlock(0, [], [])]);
        var root = open.Peek();
        var position = 0L;
        HashSet<int> jumps = [];
        for (var count = 0; position >= 0 && position + TagHeaderBytes <= bytes.Length; count++)
        {
            int Field(int index) =>
                (int)bytes.Integer(position + FifTag.WordBytes * index, FifTag.WordBytes, bigEndian: true);
            var start = position + TagHeaderBytes;
            var tag = new FifTag(bytes, (FifTagKind)Field(KindWord), Field(TypeWord), start, Field(SizeWord));
            var next = Field(NextWord);

            // A tag may lie anywhere, and a loop must take some jump twice.
            if (tag.Size < 0 || (next > 0 && !jumps.Add(next)))
            {
                throw FileErrors.Damaged(bytes.Path, $"its chain of FIF tags runs backwards in a loop");
            }

            if (tag.Start + tag.Size > bytes.Length)
            {
                break;
            }

            if (tag.Kind == FifTagKind.BlockStart)
            {
                open.Peek().Children.Add(new FifBlock((FifBlockKind)Field(BlockKindWord), [], []));
                open.Push(open.Peek().Children[^1]);
                Limits.Check(bytes.Path, open.Count, Limits.Nesting, "levels of nesting");
            }
            else if (tag.Kind == FifTagKind.BlockEnd && open.Count > 1)
            {
                open.Pop();
            }
            else if (Enum.IsDefined(tag.Kind))
            {
                open.Peek().Tags.Add(tag);
            }

            Limits.Check(bytes.Path, count, Limits.Items, "tags");
            position = next == NextFollows ? tag.Start + tag.Size : next;
        }

        if (open.Count > 1)
        {
            warnings.Add("it is cut short (truncated), so only its whole buffers were read.");
        }

        return root;
    }

    /// <summary>Those of this kind at any depth, in the order of the file.</summary>
    public IEnumerable<FifBlock> Blocks(FifBlockKind kind) =>
        Children.SelectMany(child => child.Kind == kind ? [child] : child.Blocks(kind));

    public FifTag? Tag(FifTagKind kind) =>
        Tags.FindIndex(tag => tag.Kind == kind) is >= 0 and var index ? Tags[index] : null;
}
