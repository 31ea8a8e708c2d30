// Jobs on JSON Lines.
import { duckdb, jaq, miller } from '../../lib/conda-peers.mjs';
import { posts } from '../../lib/multilingual.mjs';
import { BARE, job, otherwise } from './job.mjs';

const JSON_LINES = 'FORMAT json';

export default [
  job('set_key', posts, (file) => [
    ['-pe', '(setq $likes (+ $likes 1))', file],
    duckdb(`SELECT * REPLACE (likes + 1 AS likes) FROM '${file}'`, JSON_LINES),
    jaq('-c', '.likes += 1', file),
    otherwise(miller('--jsonl', 'put', '$likes += 1', file)),
  ]),
  job('pick_keys', posts, (file) => [
    ['-pe', '(pick row "id" "author.name" "tags")', file],
    duckdb(`SELECT id, {name: author.name} AS author, tags FROM '${file}'`, JSON_LINES),
    jaq('-c', '{id, author: {name: .author.name}, tags}', file),
  ]),
  job('build_objects', posts, (file) => [
    ['-pe', '(table "city" $author.city "title" $title "tags" (length $tags))', file],
    duckdb(`SELECT author.city AS city, title, len(tags) AS tags FROM '${file}'`, JSON_LINES),
    jaq('-c', '{city: .author.city, title, tags: (.tags | length)}', file),
  ]),
  job('each_tag', posts, (file) => [
    ['-ne', '(each tag $tags (println $id " " tag))', file],
    duckdb(`SELECT id, unnest(tags) FROM '${file}'`, BARE),
    jaq('-r', '.id as $id | .tags[] | "\\($id) \\(.)"', file),
  ]),
  job('has_tag', posts, (file) => [
    ['-ne', '(when (member "größe" $tags) (println $id " " (join "," $tags)))', file],
    duckdb(`SELECT id, array_to_string(tags, ',') FROM '${file}' WHERE list_contains(tags, 'größe')`, BARE),
    jaq('-r', 'select(any(.tags[]; . == "größe")) | "\\(.id) \\(.tags | join(","))"', file),
  ]),
  job('sum_scores', posts, (file) => [
    ['-ne', '(println $id " " (sum $scores))', file],
    duckdb(`SELECT id, list_sum(scores) FROM '${file}'`, BARE),
    jaq('-r', '"\\(.id) \\(.scores | add)"', file),
  ]),
];
