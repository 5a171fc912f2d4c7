# A black box for the tests, to be sourced by --exec so that $PPID is springscale.
# Coins 3, 17 and 41 weigh 5, -2 and 11. It logs each query that it answers to the file `asked`.
# $EXTRA may change $total. After $LIFE answers, $THEN runs before each further one.
echo $$ >>started
answered=0
while read -r ids; do
    [ "$answered" -ge "${LIFE:-0}" ] && eval "$THEN"
    total=0 members=0
    for id in $ids; do
        case $id in
        3) total=$((total + 5)) members=$((members + 1)) ;;
        17) total=$((total - 2)) members=$((members + 1)) ;;
        41) total=$((total + 11)) members=$((members + 1)) ;;
        esac
    done
    eval "$EXTRA"
    echo "$ids" >>asked
    echo "$total"
    answered=$((answered + 1))
done
