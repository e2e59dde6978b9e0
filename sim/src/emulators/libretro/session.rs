//! The life of a core: open it, load a game, run frames, look at memory.

use std::ffi::CString;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io, ptr, slice};

use libloading::Library;
use tempfile::TempDir;

use super::abi::{self, EntryPoints};
use super::callbacks::{self, State};
use super::frame::RawFrame;
use super::{Error, Frame, log};

/// What a core says about itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SystemInfo {
    /// Such as `bsnes-mercury`.
    pub name: String,
    /// Free text.
    pub version: String,
    /// The file types that it loads, in lower case and without dots.
    pub extensions: Vec<String>,
}

/// The memories that a core may expose by their role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Memory {
    /// The cartridge's battery-backed RAM.
    Save,
    /// The console's work RAM.
    System,
}

/// A core with no game in it.
///
/// Cores keep global state, so a process has one open at a time: [`Core::open`] waits until the
/// previous `Core` or [`Game`] has been dropped.
pub struct Core {
    api: EntryPoints,
    info: SystemInfo,
    // Fields drop in this order: the library is unloaded before the next core gets its turn.
    _library: Library,
    _turn: MutexGuard<'static, ()>,
}

impl Core {
    /// Loads the shared library at `path`, which runs its code.
    pub fn open(path: &Path) -> Result<Self, Error> {
        static TURN: Mutex<()> = Mutex::new(());
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let not_a_core = |reason| Error::NotACore {
            path: path.into(),
            reason,
        };

        // The loader would look for a bare file name in the system's folders, not in this one.
        let file = Path::new(".").join(path);
        // SAFETY: running the core that the caller names is the purpose of this module.
        let library = unsafe { Library::new(&file) }.map_err(|error| {
            let prefix = format!("{}: ", file.display());
            not_a_core(error.to_string().replace(&prefix, ""))
        })?;
        let api = EntryPoints::resolve(&library)
            .map_err(|symbol| not_a_core(format!("it has no function {symbol}")))?;
        // SAFETY: this may be called at any time.
        let version = unsafe { (api.api_version)() };
        if version != abi::API_VERSION {
            return Err(not_a_core(format!("it has interface version {version}")));
        }
        Ok(Self {
            info: system_info(&api),
            api,
            _library: library,
            _turn: turn,
        })
    }

    /// The core's name, version and file types.
    pub fn info(&self) -> &SystemInfo {
        &self.info
    }

    /// Switches the console on with `rom` in it, as if read from a file ending in `.extension`.
    ///
    /// Every core option has its default, and the core's system and save folder is a temporary one.
    pub fn load(self, rom: &[u8], extension: &str) -> Result<Game, Error> {
        let folder = tempfile::tempdir()?;
        let file = folder.path().join("game").with_extension(extension);
        fs::write(&file, rom)?;
        let mut state = State::default();
        state.folder = c_path(folder.path())?;
        *callbacks::state() = state;

        log::forget();
        let mut game = Game {
            core: self,
            loaded: false,
            rom: rom.into(),
            path: c_path(&file)?,
            _folder: folder,
        };
        game.start()?;
        Ok(game)
    }
}

fn system_info(api: &EntryPoints) -> SystemInfo {
    let mut info = abi::SystemInfo::default();
    // SAFETY: this may be called at any time, and fills in static C strings.
    unsafe {
        (api.get_system_info)(&mut info);
        let extensions = callbacks::string(info.valid_extensions).to_lowercase();
        SystemInfo {
            name: callbacks::string(info.library_name),
            version: callbacks::string(info.library_version),
            extensions: extensions.split_terminator('|').map(Into::into).collect(),
        }
    }
}

fn c_path(path: &Path) -> io::Result<CString> {
    Ok(CString::new(path.as_os_str().as_encoded_bytes())?)
}

/// A core that is running a game.
pub struct Game {
    core: Core,
    loaded: bool,
    // The core may keep pointers to these for as long as it runs.
    rom: Vec<u8>,
    path: CString,
    _folder: TempDir,
}

impl Game {
    fn start(&mut self) -> Result<(), Error> {
        let api = &self.core.api;
        let game = abi::GameInfo {
            path: self.path.as_ptr(),
            data: self.rom.as_mut_ptr().cast(),
            size: self.rom.len(),
            meta: ptr::null(),
        };
        // SAFETY: the calls come in the order that the interface lays down.
        unsafe {
            (api.set_environment)(callbacks::environment);
            (api.init)();
            (api.set_video_refresh)(callbacks::video);
            (api.set_audio_sample)(callbacks::audio_sample);
            (api.set_audio_sample_batch)(callbacks::audio_batch);
            (api.set_input_poll)(callbacks::input_poll);
            (api.set_input_state)(callbacks::input_state);
            self.loaded = (api.load_game)(&game);
            if !self.loaded {
                log::show_latest();
                let core = self.core.info.name.clone();
                return Err(Error::Refused { core });
            }
            // Every front end asks this before the first frame, and some cores rely on it.
            (api.get_system_av_info)(&mut abi::AvInfo::default());
            (api.set_controller_port_device)(0, abi::DEVICE_JOYPAD);
        }
        Ok(())
    }

    /// Emulates `frames` video frames.
    pub fn run(&mut self, frames: u32) {
        for _ in 0..frames {
            // SAFETY: a game is loaded.
            unsafe { (self.core.api.run)() };
        }
    }

    /// Holds the first pad's Start button down from now on.
    pub(crate) fn hold_start(&mut self) {
        callbacks::state().start_held = true;
    }

    /// One of the console's memories, if the core exposes it.
    pub fn memory(&self, memory: Memory) -> Option<&[u8]> {
        // SAFETY: the core vouches for the region, and cannot run while `self` is borrowed.
        self.region(memory).map(|region| unsafe { &*region })
    }

    /// The same to write to, as to put a save file back before the first frame.
    pub fn memory_mut(&mut self, memory: Memory) -> Option<&mut [u8]> {
        // SAFETY: as above, and the borrow is the only one.
        self.region(memory).map(|region| unsafe { &mut *region })
    }

    fn region(&self, memory: Memory) -> Option<*mut [u8]> {
        let id = match memory {
            Memory::Save => abi::MEMORY_SAVE_RAM,
            Memory::System => abi::MEMORY_SYSTEM_RAM,
        };
        let api = &self.core.api;
        // SAFETY: a game is loaded.
        let (data, size) = unsafe { ((api.get_memory_data)(id), (api.get_memory_size)(id)) };
        (!data.is_null() && size > 0).then(|| ptr::slice_from_raw_parts_mut(data.cast(), size))
    }

    /// `length` bytes at a console address, if one area of the core's memory map holds them all.
    ///
    /// Mirrors are not followed. Some cores publish their map only during the first frame.
    pub fn read(&self, address: usize, length: usize) -> Option<&[u8]> {
        let data = callbacks::state().mappings.iter().find_map(|area| {
            let offset = address.checked_sub(area.start)?;
            (offset.checked_add(length)? <= area.length).then(|| area.host_address + offset)
        })?;
        // SAFETY: the core vouches for the area, and cannot run while `self` is borrowed.
        Some(unsafe { slice::from_raw_parts(ptr::with_exposed_provenance(data), length) })
    }

    /// A save state in the core's own format, if it makes them.
    pub(crate) fn snapshot(&mut self) -> Option<Vec<u8>> {
        const MOST_BYTES: usize = 64 << 20;
        // SAFETY: a game is loaded, and the core is told the size of the buffer.
        unsafe {
            let mut state = vec![0_u8; (self.core.api.serialize_size)().min(MOST_BYTES)];
            let (buffer, size) = (state.as_mut_ptr().cast(), state.len());
            (size > 0 && (self.core.api.serialize)(buffer, size)).then_some(state)
        }
    }

    /// The last picture that the core has drawn, if any.
    pub fn frame(&self) -> Option<Frame> {
        callbacks::state().frame.as_ref().map(RawFrame::convert)
    }
}

impl Drop for Game {
    fn drop(&mut self) {
        // SAFETY: `start` has initialised the core, and nothing calls it after this.
        unsafe {
            if self.loaded {
                (self.core.api.unload_game)();
            }
            (self.core.api.deinit)();
        }
    }
}
