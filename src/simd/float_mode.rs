//! A program may round upward, flush small numbers to zero, or trap on overflow, as `gfortran -ffpe-trap` does.

#![allow(unsafe_code, reason = "std cannot reach the floating-point control register")]

/// The standard floating-point mode, until it is dropped. It holds the program's own mode, if that is another.
pub struct FloatMode(Option<register::Mode>);

impl FloatMode {
    #[inline]
    pub fn standard() -> Self {
        let own = Some(register::read()).filter(|own| own & register::CONTROL != register::STANDARD);
        if own.is_some() {
            register::write(register::STANDARD);
        }
        Self(own)
    }
}

impl Drop for FloatMode {
    #[inline]
    fn drop(&mut self) {
        if let Some(own) = self.0 {
            register::write(own);
        }
    }
}

/// MXCSR. Its six lowest bits are flags.
#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub type Mode = u32;
    pub const CONTROL: Mode = !0x3F;
    pub const STANDARD: Mode = 0x1F80;

    pub fn read() -> Mode {
        let mut mode = 0;
        // SAFETY: it writes four bytes to `mode`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mode, options(nostack)) };
        mode
    }

    pub fn write(mode: Mode) {
        // SAFETY: it is either the mode that Rust assumes, or the program's own on the way back to the program.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mode, options(nostack)) };
    }
}

/// FPCR.
#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub type Mode = u64;
    pub const CONTROL: Mode = !0;
    pub const STANDARD: Mode = 0;

    pub fn read() -> Mode {
        let mode;
        // SAFETY: it only reads the register.
        unsafe { asm!("mrs {}, fpcr", out(reg) mode, options(nostack)) };
        mode
    }

    pub fn write(mode: Mode) {
        // SAFETY: it is either the mode that Rust assumes, or the program's own on the way back to the program.
        unsafe { asm!("msr fpcr, {}", in(reg) mode, options(nostack)) };
    }
}

/// On other processors the program's mode stays in force.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type Mode = u32;
    pub const CONTROL: Mode = !0;
    pub const STANDARD: Mode = 0;

    pub fn read() -> Mode {
        STANDARD
    }

    pub fn write(_mode: Mode) {}
}
