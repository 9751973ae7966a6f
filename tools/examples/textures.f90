! Draws a 2D texture beside a slanted slice of a 3D one, and writes textures.ppm. textures.c is its twin.
!
!     gfortran textures.f90 $(pkg-config --cflags --libs tramline) -o textures
!     TRAMLINE_MACHINE=ir ./textures

program textures
   use iso_c_binding
   implicit none
   include 'GL/fgl.h'

   ! A window system is called as C, through its own names.
   interface
      type(c_ptr) function OSMesaCreateContext(format, share) bind(c, name='OSMesaCreateContext')
         import
         integer(c_int), value :: format
         type(c_ptr), value :: share
      end function
      logical(c_bool) function OSMesaMakeCurrent(context, buffer, type, width, height) bind(c, name='OSMesaMakeCurrent')
         import
         type(c_ptr), value :: context, buffer
         integer(c_int), value :: type, width, height
      end function
      subroutine OSMesaDestroyContext(context) bind(c, name='OSMesaDestroyContext')
         import
         type(c_ptr), value :: context
      end subroutine
   end interface

   integer, parameter :: side = 32, width = 256, height = 128
   real*4, save :: picture(3, 0:side - 1, 0:side - 1)
   integer*2, save :: volume(0:side - 1, 0:side - 1, 0:side - 1)
   integer*1, save, target :: window(4, width, height)
   integer*1, save :: pixels(3, width, height)
   type(c_ptr) :: context
   character(32) :: header
   integer :: file

   context = OSMesaCreateContext(GL_RGBA, c_null_ptr)
   if (.not. OSMesaMakeCurrent(context, c_loc(window), GL_UNSIGNED_BYTE, width, height)) stop 1
   print '(a)', trim(fglGetString(GL_RENDERER))

   call paint
   call fglDisable(GL_DITHER)
   call choose(GL_TEXTURE_2D)
   call fglTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, side, side, 0, GL_RGB, GL_FLOAT, picture)
   call draw(-1.0)
   call choose(GL_TEXTURE_3D)
   call fglTexImage3D(GL_TEXTURE_3D, 0, GL_LUMINANCE12, side, side, side, 0, GL_LUMINANCE, GL_SHORT, volume)
   call draw(0.0)
   call fglReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels)
   if (fglGetError() /= GL_NO_ERROR) stop 1
   call OSMesaDestroyContext(context)

   write (header, '(2a, i0, 1x, i0, 3a)') 'P6', c_new_line, width, height, c_new_line, '255', c_new_line
   open (newunit=file, file='textures.ppm', access='stream', status='replace')
   write (file) trim(header), pixels(:, :, height:1:-1)
   close (file)

contains

   subroutine paint
      integer :: s, t, r

      do t = 0, side - 1
         do s = 0, side - 1
            picture(:, s, t) = [s/32.0, t/32.0, real(mod(s/8 + t/8, 2))]
            volume(s, t, :) = [(int(ieor(ieor(s, t), r)*1024, 2), r=0, side - 1)]
         end do
      end do
   end subroutine

   ! RealityEngine wants texturing on, and an environment, before it takes an image.
   subroutine choose(target)
      integer, intent(in) :: target

      call fglEnable(target)
      call fglTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE)
      call fglTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
      call fglTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST)
   end subroutine

   ! Covers half the window.
   subroutine draw(left)
      real, intent(in) :: left
      real, parameter :: corners(3, 4) = reshape([0., 0., 0., 1., 0., .5, 1., 1., 1., 0., 1., .5], [3, 4])
      integer :: i

      call fglBegin(GL_QUADS)
      do i = 1, 4
         call fglTexCoord3fv(corners(:, i))
         call fglVertex2f(left + corners(1, i), 2*corners(2, i) - 1)
      end do
      call fglEnd
   end subroutine

end program
