; ModuleID = 'checked.bf'
source_filename = "checked.bf"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-unknown-linux-gnu"

@source.name = private unnamed_addr constant [11 x i8] c"checked.bf\00", align 1
@loop.text = private unnamed_addr constant [6 x i8] c"[.>+]\00", align 1
@loop.sites = private unnamed_addr constant [1 x { i32, i32, ptr }] [{ i32, i32, ptr } { i32 1, i32 2, ptr @loop.text }], align 8
@bfaot.loop_counts = dso_local global [2 x i64] zeroinitializer
@bfaot.profile = dso_local global { i64, ptr, ptr, i64, i64, ptr } { i64 1, ptr @loop.sites, ptr @bfaot.loop_counts, i64 -1, i64 0, ptr @bfaot_report_profile }
@bfaot_program = dso_local constant { i32, i32, i64, i64, ptr, ptr } { i32 1, i32 2, i64 3, i64 78, ptr @source.name, ptr @bfaot.profile }
@bfaot_tape = external dso_local global { i64, i64 }

; Function Attrs: nounwind
declare dso_local void @bfaot_report_profile(ptr) #0

; Function Attrs: nounwind
define dso_local void @bfaot_main(ptr %origin) #1 {
entry:
  %address = ptrtoint ptr %origin to i64
  %tape.begin = load i64, ptr @bfaot_tape, align 8, !invariant.load !2
  %distance = sub i64 %address, %tape.begin
  %tape.size = load i64, ptr getelementptr inbounds (i8, ptr @bfaot_tape, i64 8), align 8, !invariant.load !2
  %on.tape = icmp ult i64 %distance, %tape.size
  br i1 %on.tape, label %on.tape.L1C1, label %off.tape.L1C1, !prof !3

off.tape.L1C1:                                    ; preds = %entry
  call void @bfaot_fault(ptr %origin, i32 1, i32 1)
  unreachable

on.tape.L1C1:                                     ; preds = %entry
  %extreme = load volatile i64, ptr getelementptr inbounds (i8, ptr @bfaot.profile, i64 24), align 8
  %0 = call i64 @llvm.umin.i64(i64 %extreme, i64 %address)
  store volatile i64 %0, ptr getelementptr inbounds (i8, ptr @bfaot.profile, i64 24), align 8
  %extreme2 = load volatile i64, ptr getelementptr inbounds (i8, ptr @bfaot.profile, i64 32), align 8
  %1 = call i64 @llvm.umax.i64(i64 %extreme2, i64 %address)
  store volatile i64 %1, ptr getelementptr inbounds (i8, ptr @bfaot.profile, i64 32), align 8
  %input = call i32 @bfaot_read()
  %byte = trunc i32 %input to i16
  %cell0.L1C1 = load i16, ptr %origin, align 2
  %at.end = icmp slt i32 %input, 0
  %cell0.L1C1.1 = select i1 %at.end, i16 %cell0.L1C1, i16 %byte
  store i16 %cell0.L1C1.1, ptr %origin, align 2
  %equal = icmp ne i16 %cell0.L1C1.1, 0
  %count = load volatile i64, ptr @bfaot.loop_counts, align 8
  %2 = zext i1 %equal to i64
  %3 = add i64 %count, %2
  store volatile i64 %3, ptr @bfaot.loop_counts, align 8
  %nonzero.not = icmp eq i16 %cell0.L1C1.1, 0
  br i1 %nonzero.not, label %end.L1C2, label %loop.L1C2

loop.L1C2:                                        ; preds = %on.tape.L1C1, %on.tape.L1C5
  %pointer = phi ptr [ %at1.L1C5, %on.tape.L1C5 ], [ %origin, %on.tape.L1C1 ]
  %cell0.L1C2 = phi i16 [ %cell1.L1C5.1, %on.tape.L1C5 ], [ %cell0.L1C1.1, %on.tape.L1C1 ]
  %count3 = load volatile i64, ptr getelementptr inbounds (i8, ptr @bfaot.loop_counts, i64 8), align 8
  %4 = add i64 %count3, 1
  store volatile i64 %4, ptr getelementptr inbounds (i8, ptr @bfaot.loop_counts, i64 8), align 8
  %output = zext i16 %cell0.L1C2 to i32
  call void @bfaot_write(i32 %output)
  %at1.L1C5 = getelementptr i8, ptr %pointer, i64 2
  %address4 = ptrtoint ptr %at1.L1C5 to i64
  %distance6 = sub i64 %address4, %tape.begin
  %on.tape8 = icmp ult i64 %distance6, %tape.size
  br i1 %on.tape8, label %on.tape.L1C5, label %off.tape.L1C5, !prof !3

off.tape.L1C5:                                    ; preds = %loop.L1C2
  call void @bfaot_fault(ptr %at1.L1C5, i32 1, i32 5)
  unreachable

on.tape.L1C5:                                     ; preds = %loop.L1C2
  %extreme10 = load volatile i64, ptr getelementptr inbounds (i8, ptr @bfaot.profile, i64 24), align 8
  %5 = call i64 @llvm.umin.i64(i64 %extreme10, i64 %address4)
  store volatile i64 %5, ptr getelementptr inbounds (i8, ptr @bfaot.profile, i64 24), align 8
  %extreme11 = load volatile i64, ptr getelementptr inbounds (i8, ptr @bfaot.profile, i64 32), align 8
  %6 = call i64 @llvm.umax.i64(i64 %extreme11, i64 %address4)
  store volatile i64 %6, ptr getelementptr inbounds (i8, ptr @bfaot.profile, i64 32), align 8
  %cell1.L1C5 = load i16, ptr %at1.L1C5, align 2
  %cell1.L1C5.1 = add i16 %cell1.L1C5, 1
  %again.not = icmp eq i16 %cell1.L1C5.1, 0
  store i16 %cell0.L1C2, ptr %pointer, align 2
  br i1 %again.not, label %leave.L1C2, label %loop.L1C2

leave.L1C2:                                       ; preds = %on.tape.L1C5
  store i16 %cell1.L1C5.1, ptr %at1.L1C5, align 2
  br label %end.L1C2

end.L1C2:                                         ; preds = %on.tape.L1C1, %leave.L1C2
  ret void
}

; Function Attrs: cold noreturn nounwind
declare dso_local void @bfaot_fault(ptr, i32, i32) #2

; Function Attrs: nocallback nofree nosync nounwind speculatable willreturn memory(none)
declare i64 @llvm.umin.i64(i64, i64) #3

; Function Attrs: nocallback nofree nosync nounwind speculatable willreturn memory(none)
declare i64 @llvm.umax.i64(i64, i64) #3

; Function Attrs: nounwind
declare dso_local i32 @bfaot_read() #0

; Function Attrs: nounwind
declare dso_local void @bfaot_write(i32) #0

attributes #0 = { nounwind }
attributes #1 = { nounwind "no-builtins" "target-cpu"="x86-64" }
attributes #2 = { cold noreturn nounwind }
attributes #3 = { nocallback nofree nosync nounwind speculatable willreturn memory(none) }

!llvm.module.flags = !{!0, !1}

!0 = !{i32 8, !"PIC Level", i32 2}
!1 = !{i32 7, !"PIE Level", i32 2}
!2 = !{}
!3 = !{!"branch_weights", i32 1000, i32 1}
