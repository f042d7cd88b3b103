# A sweep on a real single-node Slurm, with one task cancelled and resubmitted, equals the local run.
# The daemons listen on loopback only, and end with this script. SOJOURN names a build to test instead of the packed tool.
source .ci/lib.sh

if [[ -z ${SOJOURN-} ]]; then
    install_tool >"$CI_SCRATCH/install.log" 2>&1 || { cat "$CI_SCRATCH/install.log"; exit 1; }
    SOJOURN=sojourn
fi

install_packages slurm-wlm munge >"$CI_SCRATCH/slurm-install.log" 2>&1 || { cat "$CI_SCRATCH/slurm-install.log"; exit 1; }
PATH=$PATH:/usr/sbin

# The daemons bind to whatever the host's name resolves to.
addresses=$(getent ahostsv4 "$(hostname)" | awk '{ print $1 }' | sort -u)
if [[ -z $addresses ]] || grep -qv '^127\.' <<<"$addresses"; then
    echo "$(hostname) resolves to '$addresses', so Slurm would not stay on loopback. Map it to 127.0.0.1 in /etc/hosts."
    exit 1
fi

# munged wants every folder above its socket to be open to all, which $CI_SCRATCH is not.
cluster=$(mktemp -d) || exit 1
daemons=()
stop_cluster() {
    ((${#daemons[@]} < 3)) || { timeout 10 scancel --user="$(id -un)"; eventually queue_is_empty; }
    ((${#daemons[@]} == 0)) || { kill "${daemons[@]}"; wait "${daemons[@]}"; }
    rm -rf "$cluster"
}
trap stop_cluster EXIT

# eventually COMMAND...: waits up to two minutes for the command to succeed.
eventually() {
    local deadline=$((SECONDS + 120))
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.2
    done
}

queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }

chmod 755 "$cluster"
mkdir "$cluster"/{state,spool,work}
export SLURM_CONF=$cluster/slurm.conf
cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$cluster/munge.sock
StateSaveLocation=$cluster/state
SlurmdSpoolDir=$cluster/spool
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd.pid
SlurmdParameters=config_overrides
ProctrackType=proctrack/pgid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=sweeps Nodes=localhost State=UP
EOF

mungekey --create --keyfile="$cluster/munge.key" || exit 1
munged --foreground --key-file="$cluster/munge.key" --socket="$cluster/munge.sock" --pid-file="$cluster/munge.pid" --seed-file="$cluster/munge.seed" >>"$cluster/daemons.log" 2>&1 &
daemons+=($!)
eventually test -S "$cluster/munge.sock" || { cat "$cluster/daemons.log"; exit 1; }
slurmctld -D >>"$cluster/daemons.log" 2>&1 &
daemons+=($!)
slurmd -D -N localhost >>"$cluster/daemons.log" 2>&1 &
daemons+=($!)
eventually node_is_idle || { cat "$cluster/daemons.log"; exit 1; }

# Names that a shell or Slurm would act on, if they were not kept as text.
cd "$cluster/work" || exit 1
trace=$'it\'s "$(touch hit)" `touch hit`.csv'
out=$'100%j %a $(touch hit)\r\n#SBATCH --hold'
cp "$CI_ROOT/examples/requests.csv" "$trace" || exit 1
sweep=("$SOJOURN" sweep "$trace" --servers 4 --vary load=0.5:0.85:0.05 --vary discipline=fcfs,ps,srpt --method simulation --jobs 3e6 --ask 'sojourn.mean,wait.tail(50ms)')

# There is no default partition, so the jobs are accepted only if the option is passed on.
submit=("${sweep[@]}" --out "$out" --slurm 4 --sbatch partition=sweeps)

has_a_point() { [[ -n $(find "./$out/points" -name '*.json') ]]; }

# The jobs start on hold, so that the first stored point is known to be the third task's.
cancel_one_task_midway() {
    local ids
    mapfile -t ids < <("${submit[@]}" --sbatch hold | awk '$1 == "Job" { print $2 }')
    ((${#ids[@]} == 2)) && scontrol release "${ids[0]}_3" && eventually has_a_point && scancel "${ids[0]}_3" &&
        scontrol release "${ids[0]}_1,${ids[0]}_2,${ids[0]}_4,${ids[1]}" && eventually queue_is_empty
}

merge_names_the_missing_points() {
    grep -E 'of 24 points (is|are) missing' "./$out"/slurm/merge-*.log && [[ ! -e $out/results.csv ]]
}

resubmit_that_task_alone() {
    "${submit[@]}" | grep 'runs share 3 of 4' && eventually queue_is_empty
}

equals_the_local_run() {
    "${sweep[@]}" --format csv >local.csv && (($(wc -l <local.csv) == 25)) && cmp local.csv "./$out/results.csv"
}

# A backslash changes how Slurm reads the whole name of a log.
runs_in_a_folder_with_a_backslash() {
    "$SOJOURN" sweep --service 'exp(mean=1)' --vary load=0.5 --ask jobs.mean --out 'a\b %j' --slurm 1 --sbatch partition=sweeps &&
        eventually queue_is_empty && grep '^0.5,fcfs,true,1,' 'a\b %j/results.csv'
}

check "four tasks run, and one is cancelled midway" cancel_one_task_midway
check "the merge job names the missing points" merge_names_the_missing_points
check "the same command resubmits that task alone" resubmit_that_task_alone
check "the cluster's results equal the local run's" equals_the_local_run
check "a folder with a backslash works too" runs_in_a_folder_with_a_backslash
check "odd names stay text" test -z "$(find "$cluster" -name hit)"
