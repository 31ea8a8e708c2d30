/* Written by npm run generate from the declarations in the source. Do not edit. */
static const char *const loop_flags[] = {"-n", "-p", "-w", "-F", "--split", "-z", "--paragraphs", "--slurp", "--csv", "--tsv", "--jsonl", "--json", "--to", "--sql", NULL};
static const char *const flags_with_values[] = {"-e", "-b", "-E", "--header", "--comment", "--decimal", "--backup", "--encoding", "-j", NULL};
