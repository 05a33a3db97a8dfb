using System.Buffers.Binary;
using System.Text;

namespace BidLab.Agents.Neural;

/// <summary>Edits the symbol versions that a 64-bit ELF library asks of the system.</summary>
internal sealed class SymbolVersions(byte[] image)
{
    private const int NeedsSection = 0x6FFFFFFE; // .gnu.version_r
    private const int SymbolsSection = 0x6FFFFFFF; // .gnu.version
    private const byte WeakFlag = 2; // VER_FLG_WEAK
    private const ushort AnyVersion = 1; // VER_NDX_GLOBAL

    /// <summary>
    /// Lets the library load without a version. Symbols that asked for it take whichever version the system has.
    /// </summary>
    public void Waive(string version)
    {
        foreach (var entry in Needs(Encoding.ASCII.GetBytes(version + '\0')))
        {
            image[entry + 4] |= WeakFlag; // vna_flags
            var index = Half(entry + 6); // vna_other
            foreach (var symbol in Symbols().Where(symbol => Half(symbol) == index))
            {
                BinaryPrimitives.WriteUInt16LittleEndian(image.AsSpan(symbol), AnyVersion);
            }
        }
    }

    private IEnumerable<int> Needs(byte[] version)
    {
        foreach (var section in Sections(NeedsSection))
        {
            var names = Start(Section(Word(section + 0x28))); // sh_link
            var file = Start(section);
            for (var files = Word(section + 0x2C); files > 0; files--, file += Word(file + 12)) // sh_info, vn_next
            {
                var entry = file + Word(file + 8); // vn_aux
                for (var left = Half(file + 2); left > 0; left--, entry += Word(entry + 12)) // vn_cnt, vna_next
                {
                    if (image.AsSpan(names + Word(entry + 8)).StartsWith(version)) // vna_name
                    {
                        yield return entry;
                    }
                }
            }
        }
    }

    private IEnumerable<int> Symbols() =>
        from section in Sections(SymbolsSection)
        from symbol in Enumerable.Range(0, Word(section + 0x20) / sizeof(ushort)) // sh_size
        select Start(section) + (symbol * sizeof(ushort));

    private IEnumerable<int> Sections(int type) =>
        Enumerable.Range(0, Half(0x3C)).Select(Section).Where(section => Word(section + 4) == type); // e_shnum, sh_type

    private int Section(int index) => Word(0x28) + (index * Half(0x3A)); // e_shoff + index * e_shentsize

    private int Start(int section) => Word(section + 0x18); // sh_offset

    private int Half(int at) => BinaryPrimitives.ReadUInt16LittleEndian(image.AsSpan(at));

    private int Word(int at) => BinaryPrimitives.ReadInt32LittleEndian(image.AsSpan(at));
}
