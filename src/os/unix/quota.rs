//! The share of CPU time that Linux's control groups grant, as containers and services set it.

use super::file::{read_file, with_file_room};
use std::io::Write;

/// The cores' worth of time that the process may use, rounded up. `None` if there is no quota.
pub fn cores() -> Option<usize> {
    /// The list of mounts can be very long.
    const BYTES: usize = 4 << 20;
    with_file_room(BYTES, |room| cores_under("", room)).ok()?
}

/// The least quota of the process's groups and of all above them, in a file system at `top`.
fn cores_under(top: &str, buffer: &mut [u8]) -> Option<usize> {
    let (groups, mounts) = buffer.split_at_mut(buffer.len() / 8);
    let groups = read(&[top, "/proc/self/cgroup"], groups)?;
    let mounts = read(&[top, "/proc/self/mountinfo"], mounts)?;
    let least_in = |mount: Mount<'_>| {
        let mut group = mount.find_group(groups)?;
        let mut least = None;
        loop {
            least = least.into_iter().chain(mount.quota_of(top, group)).min();
            let Some((parent, _)) = group.rsplit_once('/') else { return least };
            group = parent;
        }
    };
    lines(mounts).filter_map(Mount::parse).filter_map(least_in).min()
}

/// A mounted tree of groups that can have quotas.
struct Mount<'a> {
    /// The group that is seen at `folder`. In a container it is often the container's own.
    root: &'a str,
    folder: &'a str,
    is_version_2: bool,
}

impl<'a> Mount<'a> {
    /// A line reads `id parent device root folder options… - type source controllers`.
    fn parse(line: &'a str) -> Option<Self> {
        let (place, kind) = line.split_once(" - ")?;
        let (mut place, mut kind) = (place.split(' '), kind.split(' '));
        let is_version_2 = match kind.next()? {
            "cgroup2" => true,
            "cgroup" if has_cpu(kind.nth(1)?) => false,
            _ => return None,
        };
        Some(Self {
            root: place.nth(3)?.trim_end_matches('/'),
            folder: place.next()?,
            is_version_2,
        })
    }

    /// The path of our group below `folder`, from lines that read `id:controllers:group`.
    fn find_group<'g>(&self, groups: &'g [u8]) -> Option<&'g str> {
        lines(groups).find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            let matches =
                if self.is_version_2 { controllers.is_empty() } else { has_cpu(controllers) };
            let below = group.strip_prefix(self.root)?;
            (matches && (below.is_empty() || below.starts_with('/'))).then_some(below)
        })
    }

    /// A quota is so much time in each period. Without one the time reads `max` or `-1`.
    fn quota_of(&self, top: &str, group: &str) -> Option<usize> {
        let number = |file: &str, index: usize| {
            let buffer = &mut [0; 64];
            let line = lines(read(&[top, self.folder, group, file], buffer)?).next()?;
            line.split(' ').nth(index)?.parse::<usize>().ok().filter(|&number| number > 0)
        };
        Some(if self.is_version_2 {
            number("/cpu.max", 0)?.div_ceil(number("/cpu.max", 1)?)
        } else {
            number("/cpu.cfs_quota_us", 0)?.div_ceil(number("/cpu.cfs_period_us", 0)?)
        })
    }
}

fn has_cpu(controllers: &str) -> bool {
    controllers.split(',').any(|name| name == "cpu")
}

fn lines(text: &[u8]) -> impl Iterator<Item = &str> {
    text.split(|&byte| byte == b'\n').filter_map(|line| str::from_utf8(line).ok())
}

fn read<'a>(path_parts: &[&str], buffer: &'a mut [u8]) -> Option<&'a [u8]> {
    let mut path = std::io::Cursor::new([0; libc::PATH_MAX as usize]);
    path_parts.iter().try_for_each(|part| path.write_all(part.as_bytes())).ok()?;
    read_file(&path.get_ref()[..path.position() as usize], buffer).ok()
}

#[cfg(test)]
mod tests {
    use std::fs;

    fn cores(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<usize> {
        let name = format!("bigmul-quota-{}-{:?}", std::process::id(), std::thread::current().id());
        let top = std::env::temp_dir().join(name);
        let mounts = format!("22 1 8:1 / / rw shared:1 - ext4 /dev/cpu rw\n{mounts}\n");
        let lists = [("proc/self/cgroup", groups), ("proc/self/mountinfo", &mounts)];
        for (path, text) in lists.iter().chain(files) {
            fs::create_dir_all(top.join(path).parent().unwrap()).unwrap();
            fs::write(top.join(path), format!("{text}\n")).unwrap();
        }
        let cores = super::cores_under(top.to_str().unwrap(), &mut [0; 8192]);
        fs::remove_dir_all(top).unwrap();
        cores
    }

    #[test]
    fn version_2_takes_the_least_quota_on_the_way_up() {
        let mount = "30 22 0:26 / /g rw shared:4 master:2 - cgroup2 cgroup2 rw,nsdelegate";
        let nested = |own, parent| {
            let other = ("g/other/cpu.max", "1 100000");
            cores("0::/a/b:c", mount, &[("g/a/b:c/cpu.max", own), ("g/a/cpu.max", parent), other])
        };
        assert_eq!(nested("max 100000", "max 100000"), None);
        assert_eq!(nested("250000 100000", "800000 100000"), Some(3));
        assert_eq!(nested("800000 100000", "100000 50000"), Some(2));
        assert_eq!(nested("max 100000", "1000 100000"), Some(1));
        assert_eq!(nested("5 0", "nonsense"), None);
        assert_eq!(cores("0::/", mount, &[("g/cpu.max", "400000 100000")]), Some(4));
        assert_eq!(cores("", "", &[]), None);
    }

    #[test]
    fn version_1_finds_its_controller_and_the_containers_own_root() {
        let mounts = "31 22 0:27 /box /g/cpuset rw - cgroup cgroup rw,cpuset\n\
                      32 22 0:28 /box /g/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n\
                      33 22 0:29 / /g/unified rw - cgroup2 cgroup2 rw";
        let files = [
            ("g/cpu,cpuacct/cpu.cfs_quota_us", "600000"),
            ("g/cpu,cpuacct/cpu.cfs_period_us", "100000"),
            ("g/cpu,cpuacct/free/cpu.cfs_quota_us", "-1"),
            ("g/cpu,cpuacct/free/cpu.cfs_period_us", "100000"),
            ("g/cpu,cpuacct/tight/cpu.cfs_quota_us", "150000"),
            ("g/cpu,cpuacct/tight/cpu.cfs_period_us", "100000"),
        ];
        for (group, expected) in
            [("/box", Some(6)), ("/box/free", Some(6)), ("/box/tight/x", Some(2)), ("/boxes", None)]
        {
            let groups = format!("5:cpuset:/box/tight\n4:cpu,cpuacct:{group}\n0::/");
            assert_eq!(cores(&groups, mounts, &files), expected, "{group}");
        }
    }
}
