//! The memory limit that Slurm or a container sets, under either version of control groups.
//!
//! `sysinfo` reads only the root group, and Slurm puts a job in one far below that.

use std::path::Path;

use super::mounts::{Mount, mounts, table};

pub(super) fn memory_limit() -> Option<u64> {
    least_limit(&std::fs::read_to_string("/proc/self/cgroup").ok()?, &table())
}

/// The least limit of the process's groups and of those above them.
fn least_limit(groups: &str, mount_table: &str) -> Option<u64> {
    let has_memory = |list: &str| list.split(',').any(|name| name == "memory");
    let limit = |mount: Mount| {
        let file = match mount.kind.as_str() {
            "cgroup2" => "memory.max",
            "cgroup" if has_memory(&mount.options) => "memory.limit_in_bytes",
            _ => return None,
        };
        let mut lines = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        let (_, group) = lines.find(|(controllers, _)| match mount.kind.as_str() {
            "cgroup2" => controllers.is_empty(),
            _ => has_memory(controllers),
        })?;
        let below = Path::new(group).strip_prefix(&mount.root).unwrap_or(Path::new(""));
        let read = |group| std::fs::read_to_string(mount.point.join(group).join(file)).ok();
        below.ancestors().filter_map(|group| read(group)?.trim().parse().ok()).min()
    };
    mounts(mount_table).filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_is_found_above_the_group_under_either_version() {
        let folder = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("v1/memory.limit_in_bytes", "9223372036854771712"),
            ("v1/slurm/job_7/memory.limit_in_bytes", "4000\n"),
            ("v1/slurm/job_7/step_0/memory.limit_in_bytes", "9000\n"),
            ("v2/job/memory.max", "5000\n"),
            ("v2/job/step/memory.max", "max\n"),
        ] {
            let path = folder.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, limit).unwrap();
        }
        let root = folder.path().display();
        let table = format!(
            "1 0 0:1 / {root}/v1 rw - cgroup cgroup rw,memory\n2 0 0:2 / {root}/v2 rw - cgroup2 none rw"
        );
        assert_eq!(least_limit("5:cpu:/\n4:memory:/slurm/job_7/step_0\n0::/", &table), Some(4000));
        assert_eq!(least_limit("0::/job/step", &table), Some(5000));
        // A container sees its own group at the mount point.
        let table = format!("1 0 0:1 /docker/a {root}/v1/slurm/job_7 rw - cgroup cgroup rw,memory");
        assert_eq!(least_limit("4:memory:/docker/a", &table), Some(4000));
    }
}
