/* Control-group limits, read from imitations of /proc and /sys in a temporary folder. */
#include "platform/cgroup.h"

#include <ftw.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <cmocka.h>

static const char V2_MOUNT[] = "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                               "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n";
static char root[64];

static int make_root(void **state) {
    (void)state;
    (void)snprintf(root, sizeof root, "cgroup-XXXXXX");
    return mkdtemp(root) == NULL;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static int remove_root(void **state) {
    (void)state;
    return nftw(root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void put(const char *name, const char *text) {
    char path[300];
    (void)snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    if (!file) abort();
    const int written = fputs(text, file);
    assert_true(fclose(file) == 0 && written >= 0);
}

static void version_2_takes_the_tightest_ancestor(void **state) {
    (void)state;
    put("proc/self/cgroup", "0::/pod/app\n");
    put("proc/self/mountinfo", V2_MOUNT);
    put("sys/fs/cgroup/pod/app/cpu.max", "max 100000\n");
    put("sys/fs/cgroup/pod/app/memory.max", "1000\n");
    put("sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
    put("sys/fs/cgroup/pod/memory.max", "max\n");
    put("sys/fs/cgroup/cpu.max", "800000 100000\n");
    put("sys/fs/cgroup/other/cpu.max", "100000 100000\n");
    assert_int_equal(hbrt_cgroup_cpus(root), 3);
    assert_int_equal(hbrt_cgroup_memory(root), 1000);
}

static void version_2_in_its_own_namespace(void **state) {
    (void)state;
    put("proc/self/cgroup", "0::/\n");
    put("proc/self/mountinfo", V2_MOUNT);
    put("sys/fs/cgroup/cpu.max", "50000 100000\n");
    assert_int_equal(hbrt_cgroup_cpus(root), 1);
}

static void version_1_mounted_from_the_containers_group(void **state) {
    (void)state;
    put("proc/self/cgroup", "5:cpuset:/x\n4:cpuacct,cpu:/docker/1/job\n3:memory:/docker/1\n0::/\n");
    put("proc/self/mountinfo", "1 0 0:1 / /cg/set rw - cgroup cgroup rw,cpuset\n"
                               "2 0 0:2 /docker/1 /cg/cpu rw - cgroup cgroup rw,cpuacct,cpu\n"
                               "3 0 0:2 /docker/1/j /cg/not rw - cgroup cgroup rw,cpuacct,cpu\n"
                               "4 0 0:3 /docker/1 /cg/mem rw - cgroup cgroup rw,memory\n");
    put("cg/cpu/job/cpu.cfs_quota_us", "-1\n");
    put("cg/cpu/job/cpu.cfs_period_us", "100000\n");
    put("cg/cpu/cpu.cfs_quota_us", "200000\n");
    put("cg/cpu/cpu.cfs_period_us", "50000\n");
    put("cg/not/cpu.cfs_quota_us", "1\n");
    put("cg/not/cpu.cfs_period_us", "1\n");
    put("cg/mem/memory.limit_in_bytes", "4096\n");
    assert_int_equal(hbrt_cgroup_cpus(root), 4);
    assert_int_equal(hbrt_cgroup_memory(root), 4096);
}

static void escapes_in_mountinfo_are_undone(void **state) {
    (void)state;
    put("proc/self/cgroup", "0::/a\\x2db.slice/my job\n");
    put("proc/self/mountinfo",
        "30 22 0:26 /a\\134x2db.slice /c\\040g\\011\\9 rw - cgroup2 cgroup2 rw\n");
    put("c g\t\\9/cpu.max", "300000 100000\n");
    put("c g\t\\9/my job/memory.max", "5000\n");
    assert_int_equal(hbrt_cgroup_cpus(root), 3);
    assert_int_equal(hbrt_cgroup_memory(root), 5000);
}

static void missing_or_garbled_files_set_no_limit(void **state) {
    (void)state;
    assert_int_equal(hbrt_cgroup_cpus(root), UINT64_MAX);
    put("proc/self/cgroup", "nonsense\n1:\n0::/\n");
    put("proc/self/mountinfo", V2_MOUNT);
    put("sys/fs/cgroup/cpu.max", "100000 0\n");
    put("sys/fs/cgroup/memory.max", "");
    assert_int_equal(hbrt_cgroup_cpus(root), UINT64_MAX);
    assert_int_equal(hbrt_cgroup_memory(root), UINT64_MAX);
}

#define IN_NEW_ROOT(test) cmocka_unit_test_setup_teardown(test, make_root, remove_root)

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_NEW_ROOT(version_2_takes_the_tightest_ancestor),
        IN_NEW_ROOT(version_2_in_its_own_namespace),
        IN_NEW_ROOT(version_1_mounted_from_the_containers_group),
        IN_NEW_ROOT(escapes_in_mountinfo_are_undone),
        IN_NEW_ROOT(missing_or_garbled_files_set_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
