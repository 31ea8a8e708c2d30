#!/usr/bin/env bash
# Runs the Spark recipe of docs/parallel.md on this machine's loopback, and compares its answer with one plain run.
# It needs a built checkout and micromamba, which fetches pyspark and Java from conda-forge (about 1 GB).
# An argument names a folder in which to keep those for the next time.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
spark=${1:-$work/spark}
[[ -x $spark/bin/spark-submit ]] || micromamba create -y -q -p "$spark" -c conda-forge pyspark=4 openjdk=17 >&2

cd "$work"
export PATH=$root/dist:$PATH SPARK_LOCAL_IP=127.0.0.1
sed -n '/^```python/,/^```$/{/^```/!p}' "$root/docs/parallel.md" >sums.py
seq 2000000 | munger -b '(setq cities (list "Oslo" "Zürich" "東京" "Москва" "São Paulo"))' \
  -ne '(println (nth cities (% nr 5)) (% nr 1009) "\t" (% (* nr 7919) 100003) "." (% nr 10) "5")' >sales.tsv

micromamba run -p "$spark" spark-submit --master 'local[2]' --conf spark.ui.enabled=false sums.py sales.tsv sums 2>spark.log ||
  { grep -v " INFO " spark.log >&2; exit 1; }
munger -F '\t' -ne '(tally s $1 $2)' -E '(each (key sum) s (println key "\t" sum))' sales.tsv | LC_ALL=C sort >plain
LC_ALL=C sort sums/part-* | cmp - plain
echo "Spark's $(find sums -name 'part-*' | wc -l) reducers gave the same $(wc -l <plain) sums as one plain run."
