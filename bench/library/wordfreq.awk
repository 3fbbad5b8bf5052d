# As examples/wordfreq.pavo, for ASCII text.
{
  fields = split(tolower($0), words, /[^a-z]+/)
  for (i = 1; i <= fields; i++) counts[words[i]]++
}
END {
  delete counts[""]
  for (word in counts) print counts[word], word | "LC_ALL=C sort -k1,1nr -k2 | sed 10q"
}
