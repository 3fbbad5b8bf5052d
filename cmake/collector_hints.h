// Included before the collector's source.
//
// To find a free block, it calls a large function for each of sixty lists, most of them empty. That
// took a twentieth of the time of programs that allocate much. Inlined, an empty list costs a load.
struct hblk;
__attribute__((flatten)) static struct hblk* GC_allochblk();
